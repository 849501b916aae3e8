within StitchDynamics.Examples;
model SpringStop "A start through a spiral spring, and a stop in which the clutch frees it"
  extends Icons.Example;
  Signals.Step supply(offset=26.5, height=-26.5, startTime=1) "Motor torque, off at 1 s"
    annotation (Placement(transformation(extent={{-130,-10},{-110,10}})));
  Rotational.TorqueSource motor "The motor's torque"
    annotation (Placement(transformation(extent={{-90,-10},{-70,10}})));
  Rotational.Inertia rotor(J=0.0178, phi(start=0, fixed=true), w(start=0, fixed=true)) "Rotor"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  Starting.OverrunningClutch clutch "Lets the rotor spin backwards alone"
    annotation (Placement(transformation(extent={{-30,-10},{-10,10}})));
  Rotational.Inertia barrel(J=0.0002, phi(start=0, fixed=true), w(start=0, fixed=true))
    "The gear wheel that holds the spring"
    annotation (Placement(transformation(extent={{0,-10},{20,10}})));
  Starting.SpiralSpring spring(c=2, phi_solid=30, c_drive=2000) "Spring, belt and gears"
    annotation (Placement(transformation(extent={{30,-10},{50,10}})));
  Starting.StandingLoad machine(J=0.072, torque=22.1) "The machine"
    annotation (Placement(transformation(extent={{60,-10},{80,10}})));
equation
  connect(supply.y, motor.tau) annotation (Line(points={{-109,0},{-92,0}}, color={0,0,127}));
  connect(motor.flange, rotor.flange_a) annotation (Line(points={{-70,0},{-60,0}}));
  connect(rotor.flange_b, clutch.flange_a) annotation (Line(points={{-40,0},{-30,0}}));
  connect(clutch.flange_b, barrel.flange_a) annotation (Line(points={{-10,0},{0,0}}));
  connect(barrel.flange_b, spring.flange_a) annotation (Line(points={{20,0},{30,0}}));
  connect(spring.flange_b, machine.flange) annotation (Line(points={{50,0},{60,0}}));
  annotation (
    experiment(StopTime=2, Interval=0.001, Tolerance=1e-6),
    Diagram(coordinateSystem(extent={{-140,-50},{100,50}})),
    Documentation(info="<html>
<p>Plot <code>spring.strip_twist</code>, <code>rotor.w</code> and <code>barrel.w</code>. After
1 s the spring runs down and throws the rotor backwards. The clutch then lets go, so only the
barrel's small inertia winds the spring past its relaxed shape, and not the rotor's.</p>
</html>"));
end SpringStop;
