within StitchDynamics.Rotational;
model VariableInertia "Mechanism whose referred moment of inertia varies once a turn"
  extends PartialShaft;
  parameter Units.Inertia J(min=0, start=1) "Mean moment of inertia";
  parameter Units.Inertia J_variation=0 "Amplitude of its variation";
  Units.AngularAcceleration a "Acceleration";
  Units.Inertia J_now "Moment of inertia at this angle";
  Units.Energy energy "Kinetic energy";
equation
  assert(abs(J_variation) < J, "The variation of an inertia must be less than its mean.");
  a = der(w);
  J_now = J + J_variation*sin(phi);
  J_now*a + J_variation*cos(phi)*w^2/2 = flange_a.tau + flange_b.tau;
  energy = J_now*w^2/2;
  annotation (
    Icon(graphics={
      Rectangle(extent={{-50,-55},{50,55}}, lineColor={64,64,64}, fillColor={192,192,192},
        fillPattern=FillPattern.HorizontalCylinder),
      Line(points={{-40,0},{-20,60},{0,0},{20,-60},{40,0}}, color={191,0,0}, thickness=0.5,
        smooth=Smooth.Bezier),
      Text(extent={{-150,65},{150,105}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>A sewing head seen from its main shaft: <code>J + J_variation sin(phi)</code>. Lagrange's
equation adds the torque <code>(dJ/dphi) w<sup>2</sup>/2</code>, so that the body conserves
energy. That torque shakes the drive once a turn.</p>
</html>"));
end VariableInertia;
