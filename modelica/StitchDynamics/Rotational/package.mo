within StitchDynamics;
package Rotational "Shafts, transmissions, friction and motors"
  extends StitchDynamics.Icons.Package;
  annotation (
    Icon(graphics={
      Rectangle(extent={{-80,-10},{80,10}}, lineColor={64,64,64}, fillColor={192,192,192},
        fillPattern=FillPattern.HorizontalCylinder),
      Rectangle(extent={{-35,-55},{35,55}}, lineColor={64,64,64}, fillColor={192,192,192},
        fillPattern=FillPattern.HorizontalCylinder)}),
    Documentation(info="<html>
<p>Parts that turn about one axis. Motors, sources, brakes and bearings react on a frame that
stands still. The signs and the rules of friction are in the
<a href=\"modelica://StitchDynamics.UsersGuide\">UsersGuide</a>.</p>
</html>"));
end Rotational;
