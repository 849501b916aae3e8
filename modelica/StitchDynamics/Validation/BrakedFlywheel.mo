within StitchDynamics.Validation;
model BrakedFlywheel "A brake stops a flywheel, and holds it against a torque"
  extends Icons.Validation;
  parameter Units.AngularVelocity w_start=300 "Speed at time 0";
  parameter Units.Torque push=1 "Torque that keeps driving the flywheel";
  parameter Units.Time brake_time=0.1 "Time at which the brake closes";
  final parameter Units.Torque net=brake.torque + brake.bearing_torque - push
    "Torque that slows the flywheel as it comes to rest";
  final parameter Units.AngularVelocity w_braking=w_start
    + (push - brake.bearing_torque)*brake_time/flywheel.J "Speed when the brake closes";
  final parameter Units.Time exact_time=brake_time
    - flywheel.J/brake.slope*log(1 - brake.slope*w_braking/net) "Closed form of lock_time";
  discrete output Units.Time lock_time(start=-1, fixed=true) "Time at which the flywheel stops";

  Signals.Constant level(k=push) "The driving torque"
    annotation (Placement(transformation(extent={{-80,-10},{-60,10}})));
  Rotational.TorqueSource drive "Drives the flywheel"
    annotation (Placement(transformation(extent={{-40,-10},{-20,10}})));
  Rotational.Inertia flywheel(J=0.01, phi(start=0, fixed=true), w(start=w_start, fixed=true))
    "The braked body"
    annotation (Placement(transformation(extent={{0,-10},{20,10}})));
  Rotational.Brake brake(torque=6, slope=0.004, bearing_torque=0.2) "Fades with speed"
    annotation (Placement(transformation(extent={{40,-10},{60,10}})));
  Signals.Step press(startTime=brake_time) "Closes the brake"
    annotation (Placement(transformation(extent={{0,35},{20,55}})));
equation
  when brake.locked then
    lock_time = time;
  end when;
  assert(time < exact_time + 0.01 or abs(lock_time - exact_time) < 1e-4,
    "The flywheel stops at the wrong time.");
  assert(time < exact_time + 0.01 or abs(flywheel.w) < 1e-5, "The brake does not hold.");

  connect(level.y, drive.tau) annotation (Line(points={{-59,0},{-42,0}}, color={0,0,127}));
  connect(drive.flange, flywheel.flange_a) annotation (Line(points={{-20,0},{0,0}}));
  connect(flywheel.flange_b, brake.flange_a) annotation (Line(points={{20,0},{40,0}}));
  connect(press.y, brake.engagement)
    annotation (Line(points={{21,45},{50,45},{50,11}}, color={0,0,127}));
  annotation (
    experiment(StopTime=1, Interval=0.002, Tolerance=1e-6),
    Documentation(info="<html>
<p>The brake's torque falls linearly with speed, so the flywheel slows exponentially and its stop
has a closed form. From then on it must not creep.</p>
</html>"));
end BrakedFlywheel;
