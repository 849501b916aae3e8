within StitchDynamics.Examples;
model BeltResonance "At which speed does a sewing head shake its belt?"
  extends Icons.Example;
  Signals.Ramp speed(height=350, duration=6) "A slow run-up"
    annotation (Placement(transformation(extent={{-95,-10},{-75,10}})));
  Rotational.SpeedSource drive "A motor that keeps to that speed"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  Rotational.Belt belt(speed_ratio=1.4, c=80, d=0.01) "V-belt"
    annotation (Placement(transformation(extent={{-25,-10},{-5,10}})));
  Rotational.VariableInertia head(
    J=0.0007,
    J_variation=3e-6,
    phi(start=0, fixed=true),
    w(start=0, fixed=true)) "Pulley and sewing head"
    annotation (Placement(transformation(extent={{10,-10},{30,10}})));
  Rotational.AngleSensor counter "The main shaft's angle"
    annotation (Placement(transformation(extent={{45,-10},{65,10}})));
equation
  connect(speed.y, drive.w) annotation (Line(points={{-74,0},{-62,0}}, color={0,0,127}));
  connect(drive.flange, belt.flange_a) annotation (Line(points={{-40,0},{-25,0}}));
  connect(belt.flange_b, head.flange_a) annotation (Line(points={{-5,0},{10,0}}));
  connect(head.flange_b, counter.flange) annotation (Line(points={{30,0},{45,0}}));
  annotation (
    experiment(StopTime=6, Interval=0.001, Tolerance=1e-6),
    Documentation(info="<html>
<p>The head's inertia varies by under one per cent, once a turn. Plot <code>belt.tau</code> against
<code>head.w</code>: the torque swells as the speed passes the natural frequency,
<code>sqrt(c/J)</code> = 338 rad/s. All values are assumed.</p>
</html>"));
end BeltResonance;
