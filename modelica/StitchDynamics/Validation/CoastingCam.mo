within StitchDynamics.Validation;
model CoastingCam "A flywheel that lifts a slider through a cam keeps their energy"
  extends Icons.Validation;
  parameter Units.AngularVelocity w0=5 "First speed, too low to reach the top";
  Units.Energy energy "Kinetic, elastic and potential, above the bottom";

  Rotational.Inertia flywheel(J=0.5, phi(start=0.2, fixed=true), w(start=w0, fixed=true))
    "Starts in the dwell" annotation (Placement(transformation(extent={{-70,-10},{-50,10}})));
  Mechanisms.Cam cam(n=3, angles={1,3,2*Constants.pi - 4}, travels={0,0.1,-0.1},
    laws={Mechanisms.Law.harmonic,Mechanisms.Law.modifiedSine,Mechanisms.Law.polynomial345},
    lawOnRocker=true, rocker=0.2, rod=0.25, offset=0.195) "A dwell, a rise and a return"
    annotation (Placement(transformation(extent={{-40,-10},{-20,10}})));
  Mechanisms.RockerRod linkage(rocker=0.2, rod=0.25, offset=0.195) "What the cam is cut for"
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  Mechanisms.ElasticLink link(c=2e5, deflection(fixed=true)) "Undamped"
    annotation (Placement(transformation(extent={{20,-10},{40,10}})));
  Translational.Mass slider(m=10, gravity=Constants.g, v(fixed=true)) "Starts at the bottom"
    annotation (Placement(transformation(extent={{50,-10},{70,10}})));
equation
  energy = flywheel.energy + link.c*link.deflection^2/2
    + slider.m*(slider.v^2/2 + Constants.g*(slider.s + cam.stroke/2));
  assert(abs(energy/(flywheel.J*w0^2/2) - 1) < 1e-3, "The energy has changed");
  connect(flywheel.flange_b, cam.flange_a) annotation (Line(points={{-50,0},{-40,0}}));
  connect(cam.flange_b, linkage.flange_a) annotation (Line(points={{-20,0},{-10,0}}));
  connect(linkage.flange_b, link.flange_a)
    annotation (Line(points={{10,0},{20,0}}, color={0,127,0}));
  connect(link.flange_b, slider.flange_a)
    annotation (Line(points={{40,0},{50,0}}, color={0,127,0}));
  annotation (
    experiment(StopTime=3, Interval=0.002, Tolerance=1e-8),
    Documentation(info="<html>
<p>The flywheel stops part of the way up and rolls back, through cam angle zero and up the other
flank. Its energy is kept only if the reaction torque is right, in both directions.</p>
</html>"));
end CoastingCam;
