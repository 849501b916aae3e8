within StitchDynamics.Validation;
model FrictionOscillator "A spring swings a body to and fro until dry friction holds it"
  extends Icons.Validation;
  parameter Units.Angle phi_start=1.05 "Angle from which the body is let go";
  final parameter Units.Angle band=friction.torque/spring.c "Greatest angle that friction holds";
  final parameter Real swings=ceil((phi_start - band)/(2*band)) "Half periods until it sticks";
  final parameter Units.Time exact_time=swings*Constants.pi*sqrt(body.J/spring.c)
    "Closed form of lock_time";
  final parameter Units.Angle exact_angle=cos(swings*Constants.pi)*(phi_start - 2*band*swings)
    "Angle at which it sticks";
  discrete output Units.Time lock_time(start=-1, fixed=true) "Time at which it sticks";
  output Units.Angle angle=body.phi "The body's angle";

  Rotational.Fixed frame "Holds the spring"
    annotation (Placement(transformation(extent={{-70,-10},{-50,10}})));
  Rotational.SpringDamper spring(c=100) "Undamped"
    annotation (Placement(transformation(extent={{-35,-10},{-15,10}})));
  Rotational.Inertia body(J=0.01, phi(start=phi_start, fixed=true), w(start=0, fixed=true))
    "The swinging body"
    annotation (Placement(transformation(extent={{0,-10},{20,10}})));
  Rotational.BearingFriction friction(torque=4) "Dry friction"
    annotation (Placement(transformation(extent={{35,-10},{55,10}})));
equation
  when friction.locked then
    lock_time = time;
  end when;
  assert(time < exact_time + 0.01 or abs(lock_time - exact_time) < 1e-4,
    "The body sticks at the wrong time.");
  assert(time < exact_time + 0.01 or noEvent(abs(angle - exact_angle) < 1e-3),
    "The body sticks at the wrong angle.");

  connect(frame.flange, spring.flange_a) annotation (Line(points={{-60,0},{-35,0}}));
  connect(spring.flange_b, body.flange_a) annotation (Line(points={{-15,0},{0,0}}));
  connect(body.flange_b, friction.flange_a) annotation (Line(points={{20,0},{35,0}}));
  annotation (
    experiment(StopTime=0.6, Interval=0.0005, Tolerance=1e-6),
    Documentation(info="<html>
<p>Dry friction leaves the period as it is, and takes twice <code>band</code> off the amplitude in
each half period. The body reverses without a pause until it turns within the band.</p>
</html>"));
end FrictionOscillator;
