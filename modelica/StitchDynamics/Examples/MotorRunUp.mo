within StitchDynamics.Examples;
model MotorRunUp "How long does a motor with a measured curve take to reach its speed?"
  extends Icons.Example;
  Rotational.InductionMotor motor(
    synchronous_speed=314.16,
    rated_speed=298.45,
    rated_power=370,
    breakdown_speed=251.33,
    breakdown_torque=2.75,
    starting_torque=2.4,
    curve_points=6,
    curve_speed=cat(1, {0,60,180,250,295,314}, zeros(26)),
    curve_torque=cat(1, {2.4,2.0,2.5,2.8,1.4,0}, zeros(26))) "Its curve has a saddle"
    annotation (Placement(transformation(extent={{-85,-10},{-65,10}})));
  Rotational.Inertia rotor(J=0.004, phi(start=0, fixed=true), w(start=0, fixed=true)) "Rotor"
    annotation (Placement(transformation(extent={{-55,-10},{-35,10}})));
  Rotational.Gear gear(speed_ratio=0.5) "Halves the speed"
    annotation (Placement(transformation(extent={{-25,-10},{-5,10}})));
  Rotational.TorqueSensor meter "Torque into the machine"
    annotation (Placement(transformation(extent={{5,-10},{25,10}})));
  Rotational.Inertia machine(J=0.006) "The driven machine"
    annotation (Placement(transformation(extent={{35,-10},{55,10}})));
  Rotational.BearingFriction load(torque=1.5, slope=0.004) "Its resistance"
    annotation (Placement(transformation(extent={{65,-10},{85,10}})));
equation
  connect(motor.flange, rotor.flange_a) annotation (Line(points={{-65,0},{-55,0}}));
  connect(rotor.flange_b, gear.flange_a) annotation (Line(points={{-35,0},{-25,0}}));
  connect(gear.flange_b, meter.flange_a) annotation (Line(points={{-5,0},{5,0}}));
  connect(meter.flange_b, machine.flange_a) annotation (Line(points={{25,0},{35,0}}));
  connect(machine.flange_b, load.flange_a) annotation (Line(points={{55,0},{65,0}}));
  annotation (
    experiment(StopTime=2, Interval=0.002, Tolerance=1e-6),
    Documentation(info="<html>
<p>The motor is switched on at rest. Plot <code>rotor.w</code>, and <code>motor.tau</code> against
it. Raise <code>load.torque</code> to 4 N.m, and the motor hangs in the saddle of its curve. Set
<code>motor.curve_points</code> to 0 to use the catalogue data instead. All values are assumed.</p>
</html>"));
end MotorRunUp;
