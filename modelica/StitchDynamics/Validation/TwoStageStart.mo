within StitchDynamics.Validation;
model TwoStageStart "A start through separate clutch, barrel and spring, against its closed form"
  extends Icons.Validation;
  constant Units.Torque T1=48.6 "Motor torque in the first stage";
  constant Units.Torque T1_limited=26.5 "Motor torque in the second stage";
  constant Units.Torque T2=22.1 "The machine's resistance";
  constant Units.Inertia J1=0.018 "Rotor and barrel together";
  constant Units.Inertia J2=0.072 "Machine";
  constant Units.RotationalStiffness c=2 "Spring";
  final parameter Units.Time breakaway=sqrt(J1/c)*acos(1 - T2/T1) "End of the first stage";
  final parameter Units.AngularFrequency beta=sqrt(c*(J1 + J2)/(J1*J2))
    "Frequency of the second stage";
  final parameter Units.Torque mean=(J2*T1_limited + J1*T2)/(J1 + J2)
    "Torque about which the second stage swings";
  final parameter Units.Time checked_until=breakaway + Constants.pi/beta
    "Half a period into the second stage";
  Units.Torque expected "The spring's torque, while the clutch is locked";

  Starting.TwoLevelMotor motor(starting_torque=T1, limited_torque=T1_limited) "The motor's torque"
    annotation (Placement(transformation(extent={{-90,-10},{-70,10}})));
  Rotational.Inertia rotor(J=0.9*J1, phi(start=0, fixed=true), w(start=0, fixed=true)) "Rotor"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  Starting.OverrunningClutch clutch "Locked throughout"
    annotation (Placement(transformation(extent={{-30,-10},{-10,10}})));
  Rotational.Inertia barrel(J=0.1*J1, phi(start=0, fixed=true), w(start=0, fixed=true)) "Barrel"
    annotation (Placement(transformation(extent={{0,-10},{20,10}})));
  Starting.SpiralSpring spring(c=c, winds_solid=false, phi_solid=0, c_drive=0) "Spring"
    annotation (Placement(transformation(extent={{30,-10},{50,10}})));
  Starting.StandingLoad machine(J=J2, torque=T2) "Machine"
    annotation (Placement(transformation(extent={{60,-10},{80,10}})));
equation
  expected = noEvent(if time < breakaway then T1*(1 - cos(sqrt(c/J1)*time))
    else mean + (T2 - mean)*cos(beta*(time - breakaway))
      + T1*sqrt(c/J1)*sin(sqrt(c/J1)*breakaway)/beta*sin(beta*(time - breakaway)));
  assert(noEvent(time > checked_until or abs(spring.tau_spring - expected) < 1e-3*T1),
    "The spring's torque has left its closed form.");
  connect(motor.flange, rotor.flange_a) annotation (Line(points={{-70,0},{-60,0}}));
  connect(rotor.flange_b, clutch.flange_a) annotation (Line(points={{-40,0},{-30,0}}));
  connect(clutch.flange_b, barrel.flange_a) annotation (Line(points={{-10,0},{0,0}}));
  connect(barrel.flange_b, spring.flange_a) annotation (Line(points={{20,0},{30,0}}));
  connect(spring.flange_b, machine.flange) annotation (Line(points={{50,0},{60,0}}));
  connect(machine.started, motor.limited)
    annotation (Line(points={{70,-11},{70,-40},{-80,-40},{-80,-12}}, color={255,0,255}));
  annotation (
    experiment(StopTime=0.35, Interval=0.001, Tolerance=1e-6),
    Documentation(info="<html>
<p>While the machine stands, the rotor swings on the spring under <code>T1</code>. From the
breakaway both masses swing about <code>mean</code>. The torque is checked for half a period of that
swing, which takes in its peak of 62.2 N.m.</p>
</html>"));
end TwoStageStart;
