within StitchDynamics;
package Translational "Parts that move along one axis"
  extends StitchDynamics.Icons.Package;
  annotation (
    Icon(graphics={
      Line(points={{-85,0},{-70,0},{-60,25},{-45,-25},{-30,25},{-15,-25},{-5,0},{10,0}},
        color={0,127,0}),
      Rectangle(extent={{10,-35},{80,35}}, lineColor={0,127,0}, fillColor={160,215,160},
        fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>Masses, springs, pads and what shakes them. On a vertical axis, <code>s</code> grows upward
and a link's <code>flange_a</code> is its lower end.</p>
</html>"));
end Translational;
