within StitchDynamics.Validation;
model BalancedSlider "Tuned springs take all load off a harmonic cam without dwells"
  extends Icons.Validation;
  parameter Units.Mass m=10 "The slider";
  parameter Units.AngularVelocity w=20 "Speed of the camshaft";
  parameter Units.Length stroke=0.08 "The slider's range";
  final parameter Units.Force inertia=m*w^2*stroke/2 "Peak inertia force";
  final parameter Units.Force weight=m*Constants.g "The slider's weight";

  Rotational.ConstantSpeed camshaft(w=w) "The drive"
    annotation (Placement(transformation(extent={{-90,-10},{-70,10}})));
  Mechanisms.Cam cam(n=2, angles={Constants.pi,Constants.pi}, travels={stroke,-stroke}, rocker=0.15,
    rod=0.2, offset=0.14) "A rise and a return"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  Mechanisms.RockerRod linkage(rocker=0.15, rod=0.2, offset=0.14) "What the cam is cut for"
    annotation (Placement(transformation(extent={{-30,-10},{-10,10}})));
  Mechanisms.ElasticLink link(c=1e6, d=300, deflection(fixed=true)) "Starts relaxed"
    annotation (Placement(transformation(extent={{0,-10},{20,10}})));
  Translational.Mass slider(m=m, gravity=Constants.g, v(fixed=true)) "Starts at the bottom"
    annotation (Placement(transformation(extent={{30,-10},{50,10}})));
  Mechanisms.BalancingSprings springs(stroke=stroke, liftingRate=(inertia + weight)/stroke,
    liftingForce=inertia + weight, loweringRate=(inertia - weight)/stroke,
    loweringForce=inertia - weight) "Sized with no preload"
    annotation (Placement(transformation(extent={{60,-10},{80,10}})));
equation
  assert(abs(slider.s + stroke/2*cos(w*time)) < 1e-4*stroke, "The slider left its law");
  assert(abs(link.f) < 0.01*inertia, "The springs do not carry the slider");
  connect(camshaft.flange, cam.flange_a) annotation (Line(points={{-70,0},{-60,0}}));
  connect(cam.flange_b, linkage.flange_a) annotation (Line(points={{-40,0},{-30,0}}));
  connect(linkage.flange_b, link.flange_a)
    annotation (Line(points={{-10,0},{0,0}}, color={0,127,0}));
  connect(link.flange_b, slider.flange_a)
    annotation (Line(points={{20,0},{30,0}}, color={0,127,0}));
  connect(slider.flange_b, springs.flange)
    annotation (Line(points={{50,0},{60,0}}, color={0,127,0}));
  annotation (
    experiment(StopTime=1, Interval=0.001, Tolerance=1e-8),
    Documentation(info="<html>
<p>The slider's motion is then its free vibration on the springs.</p>
</html>"));
end BalancedSlider;
