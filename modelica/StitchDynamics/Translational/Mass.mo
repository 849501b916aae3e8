within StitchDynamics.Translational;
model Mass "Rigid body, with or without weight"
  extends Interfaces.TranslationalTwoFlanges;
  parameter Units.Mass m "Mass";
  parameter Units.Acceleration gravity=0 "Acceleration of free fall, towards falling s";
  Units.Position s(start=0) "Position";
  Units.Velocity v(start=0) "Velocity";
  Units.Acceleration a "Acceleration";
equation
  flange_a.s = s;
  flange_b.s = s;
  v = der(s);
  a = der(v);
  m*a = flange_a.f + flange_b.f - m*gravity;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{100,0}}, color={0,127,0}),
      Rectangle(extent={{-55,-45},{55,45}}, lineColor={0,127,0}, fillColor={160,215,160},
        fillPattern=FillPattern.Solid),
      Text(extent={{-150,55},{150,95}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>Both flanges are at <code>s</code>. Set <code>gravity</code> for a body that moves vertically,
such as a carriage. Leave it at zero where positions are measured from static equilibrium, as on a
stand: the weight then cancels against the springs' static load.</p>
</html>"));
end Mass;
