within StitchDynamics.Translational;
model Pad "Linear isolating pads, about their static deflection"
  extends Interfaces.TranslationalCompliant(final s_nominal=1e-6, final v_nominal=1e-4);
  parameter Units.Stiffness c(min=0) "Stiffness of all the pads together";
  parameter Units.Damping d(min=0) = 0 "Damping of all the pads together";
  Units.Power lossPower "Power lost by damping";
equation
  f = c*s_rel + d*v_rel;
  lossPower = d*v_rel^2;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{100,0}}, color={0,127,0}),
      Rectangle(extent={{-40,-55},{40,55}}, radius=25, lineColor={64,64,64},
        fillColor={95,95,95}, fillPattern=FillPattern.Solid),
      Line(points={{-42,-60},{-42,60}}, color={0,127,0}, thickness=0.5),
      Line(points={{42,-60},{42,60}}, color={0,127,0}, thickness=0.5),
      Line(points={{-25,-35},{25,35}}, color={255,255,255}, thickness=0.5),
      Text(extent={{-150,70},{150,110}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>Rubber pads between <code>flange_a</code> below and <code>flange_b</code> above. Deflection and
force are measured from static equilibrium, so the body on them needs no gravity. Their nominal
values suit vibration of a few micrometres.</p>
</html>"));
end Pad;
