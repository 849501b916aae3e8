within StitchDynamics.Validation;
model Breakaway "A body stands at its breakaway torque, and starts just above it"
  extends Icons.Validation;
  parameter Units.Torque push=3 "Torque until 0.5 s: exactly what the friction holds";
  parameter Units.Torque excess=0.003 "Torque added then";
  output Units.AngularVelocity speed=body.w "The body's speed";
  output Units.AngularVelocity exact_speed=max(time - 0.5, 0)*(push + excess - friction.torque)/body.J
    "Its closed form";

  Signals.Step level(offset=push, height=excess, startTime=0.5) "The driving torque"
    annotation (Placement(transformation(extent={{-80,-10},{-60,10}})));
  Rotational.TorqueSource drive "Drives the body"
    annotation (Placement(transformation(extent={{-40,-10},{-20,10}})));
  Rotational.Inertia body(J=0.3, phi(start=0, fixed=true), w(start=0, fixed=true)) "The standing body"
    annotation (Placement(transformation(extent={{0,-10},{20,10}})));
  Rotational.BearingFriction friction(torque=2.5, breakaway=1.2) "Holds more than it slides at"
    annotation (Placement(transformation(extent={{40,-10},{60,10}})));
equation
  assert(abs(speed - exact_speed) < 1e-5, "The body does not start at its breakaway torque.");

  connect(level.y, drive.tau) annotation (Line(points={{-59,0},{-42,0}}, color={0,0,127}));
  connect(drive.flange, body.flange_a) annotation (Line(points={{-20,0},{0,0}}));
  connect(body.flange_b, friction.flange_a) annotation (Line(points={{20,0},{40,0}}));
  annotation (
    experiment(StopTime=1, Interval=0.002, Tolerance=1e-6),
    Documentation(info="<html>
<p>A torque that is exactly at the limit must not make the contact chatter. Once the body moves,
the friction drops to its sliding value.</p>
</html>"));
end Breakaway;
