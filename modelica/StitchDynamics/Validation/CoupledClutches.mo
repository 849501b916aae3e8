within StitchDynamics.Validation;
model CoupledClutches "Four bodies and three clutches, against a published result"
  extends Icons.Validation;
  Signals.Sine sine(amplitude=10, f=5) "Driving torque"
    annotation (Placement(transformation(extent={{-140,-10},{-120,10}})));
  Rotational.TorqueSource drive "Drives the first body"
    annotation (Placement(transformation(extent={{-105,-10},{-85,10}})));
  Rotational.Inertia body1(J=1, phi(start=0, fixed=true), w(start=10, fixed=true)) "Starts turning"
    annotation (Placement(transformation(extent={{-75,-10},{-55,10}})));
  Rotational.Clutch clutch1(torque=10, breakaway=1.1) "Joins bodies 1 and 2"
    annotation (Placement(transformation(extent={{-45,-10},{-25,10}})));
  Rotational.Inertia body2(J=1, phi(start=0, fixed=true), w(start=0, fixed=true)) "Starts at rest"
    annotation (Placement(transformation(extent={{-15,-10},{5,10}})));
  Rotational.Clutch clutch2(torque=10, breakaway=1.1) "Joins bodies 2 and 3"
    annotation (Placement(transformation(extent={{15,-10},{35,10}})));
  Rotational.Inertia body3(J=1, phi(start=0, fixed=true), w(start=0, fixed=true)) "Starts at rest"
    annotation (Placement(transformation(extent={{45,-10},{65,10}})));
  Rotational.Clutch clutch3(torque=10, breakaway=1.1) "Joins bodies 3 and 4"
    annotation (Placement(transformation(extent={{75,-10},{95,10}})));
  Rotational.Inertia body4(J=1, phi(start=0, fixed=true), w(start=0, fixed=true)) "Starts at rest"
    annotation (Placement(transformation(extent={{105,-10},{125,10}})));
  Signals.Sine press1(f=0.2, phase=Constants.pi/2) "Lets go of the first clutch by 1.25 s"
    annotation (Placement(transformation(extent={{-75,35},{-55,55}})));
  Signals.Step press2(startTime=0.4) "Closes the second"
    annotation (Placement(transformation(extent={{-15,35},{5,55}})));
  Signals.Step press3(startTime=0.9) "Closes the third"
    annotation (Placement(transformation(extent={{45,35},{65,55}})));

  discrete output Units.Time lock_time1(start=-1, fixed=true) "First lock of clutch1";
  discrete output Units.Time lock_time2(start=-1, fixed=true) "First lock of clutch2";
  discrete output Units.Time lock_time3(start=-1, fixed=true) "First lock of clutch3";
  discrete output Units.AngularVelocity last_speed(start=0, fixed=true) "Speed of body1 at 1.5 s";
equation
  when clutch1.locked and pre(lock_time1) < 0 then
    lock_time1 = time;
  end when;
  when clutch2.locked and pre(lock_time2) < 0 then
    lock_time2 = time;
  end when;
  when clutch3.locked and pre(lock_time3) < 0 then
    lock_time3 = time;
  end when;
  when time >= 1.5 then
    last_speed = body1.w;
  end when;
  assert(time < 1.55 or abs(lock_time1 - 0.791658) < 1e-4, "clutch1 locks at the wrong time.");
  assert(time < 1.55 or abs(lock_time2 - 0.709621) < 1e-4, "clutch2 locks at the wrong time.");
  assert(time < 1.55 or abs(lock_time3 - 1.143970) < 1e-4, "clutch3 locks at the wrong time.");
  assert(time < 1.55 or abs(last_speed - 3.247035) < 1e-3, "body1 ends at the wrong speed.");

  connect(sine.y, drive.tau) annotation (Line(points={{-119,0},{-107,0}}, color={0,0,127}));
  connect(drive.flange, body1.flange_a) annotation (Line(points={{-85,0},{-75,0}}));
  connect(body1.flange_b, clutch1.flange_a) annotation (Line(points={{-55,0},{-45,0}}));
  connect(clutch1.flange_b, body2.flange_a) annotation (Line(points={{-25,0},{-15,0}}));
  connect(body2.flange_b, clutch2.flange_a) annotation (Line(points={{5,0},{15,0}}));
  connect(clutch2.flange_b, body3.flange_a) annotation (Line(points={{35,0},{45,0}}));
  connect(body3.flange_b, clutch3.flange_a) annotation (Line(points={{65,0},{75,0}}));
  connect(clutch3.flange_b, body4.flange_a) annotation (Line(points={{95,0},{105,0}}));
  connect(press1.y, clutch1.engagement)
    annotation (Line(points={{-54,45},{-35,45},{-35,11}}, color={0,0,127}));
  connect(press2.y, clutch2.engagement)
    annotation (Line(points={{6,45},{25,45},{25,11}}, color={0,0,127}));
  connect(press3.y, clutch3.engagement)
    annotation (Line(points={{66,45},{85,45},{85,11}}, color={0,0,127}));
  annotation (
    experiment(StopTime=1.6, Interval=0.001, Tolerance=1e-6),
    Diagram(coordinateSystem(extent={{-150,-60},{140,80}})),
    Documentation(info="<html>
<p>The Modelica Standard Library's example of this name, built from this library's parts. The
clutches lock, break away and open in turn. The asserted times and speed are those of the Modelica
Association's reference result.</p>
</html>"));
end CoupledClutches;
