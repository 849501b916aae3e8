within StitchDynamics;
package Icons "Icons that classes inherit"
  annotation (
    Icon(graphics={
      Rectangle(extent={{-100,-100},{100,100}}, radius=25, lineColor={128,128,128},
        fillColor={245,245,245}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{-60,-50},{10,20}}, lineColor={96,96,96}),
      Ellipse(extent={{-10,-10},{60,60}}, lineColor={96,96,96})}),
    Documentation(info="<html>
<p>Extend one of these to give a class the icon of its kind.</p>
</html>"));
end Icons;
