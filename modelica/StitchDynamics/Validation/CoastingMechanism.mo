within StitchDynamics.Validation;
model CoastingMechanism "A mechanism of varying inertia keeps its energy"
  extends Icons.Validation;
  parameter Units.AngularVelocity w_start=100 "Speed at time 0";
  output Units.AngularVelocity exact_speed=w_start*sqrt(mechanism.J/mechanism.J_now)
    "Speed at which the energy is as it was";

  Rotational.VariableInertia mechanism(
    J=0.001,
    J_variation=0.0005,
    phi(start=0, fixed=true),
    w(start=w_start, fixed=true)) "Turns freely"
    annotation (Placement(transformation(extent={{-30,-10},{-10,10}})));
  Rotational.SpeedSensor tachometer "Its speed"
    annotation (Placement(transformation(extent={{10,-10},{30,10}})));
equation
  assert(abs(tachometer.w - exact_speed) < 1e-3*w_start, "The mechanism's energy drifts.");

  connect(mechanism.flange_b, tachometer.flange) annotation (Line(points={{-10,0},{10,0}}));
  annotation (
    experiment(StopTime=0.2, Interval=0.0005, Tolerance=1e-7),
    Documentation(info="<html>
<p>With no torque, the speed must vary as the inverse root of the inertia. It does so only with the
term in <code>dJ/dphi</code>.</p>
</html>"));
end CoastingMechanism;
