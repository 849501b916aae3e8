within StitchDynamics.Validation;
model PadOnItsCurve "A nonlinear pad follows its curve, and lets go of what is lifted off it"
  extends Icons.Validation;
  Units.Position compression=1.5e-3 - press.s "Of the pad; its weight alone gives 1.5 mm";
  Units.Force expected=max(0, 1e5*compression) + max(0, 2e5*(compression - 1e-3))
    "The curve, written out";

  Translational.Fixed ground "The floor"
    annotation (Placement(transformation(extent={{-90,-10},{-70,10}})));
  Translational.NonlinearPad pad(n=3, deflections={0,1e-3,2e-3}, loads={0,100,400}, static_load=250)
    "Three times as stiff beyond 1 mm"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  Translational.ForceSensor gauge "Reads the change of load"
    annotation (Placement(transformation(extent={{-25,-10},{-5,10}})));
  Translational.Velocity press(s_start=-1e-3) "Starts beyond the curve's end, and rises clear"
    annotation (Placement(transformation(extent={{35,-10},{15,10}})));
  Signals.Constant rate(k=3e-3) "3 mm/s"
    annotation (Placement(transformation(extent={{80,-10},{60,10}})));
equation
  assert(abs(250 + gauge.f - expected) < 1e-3, "The pad left its curve");
  connect(ground.flange, pad.flange_a) annotation (Line(points={{-80,0},{-60,0}}, color={0,127,0}));
  connect(pad.flange_b, gauge.flange_a) annotation (Line(points={{-40,0},{-25,0}}, color={0,127,0}));
  connect(gauge.flange_b, press.flange) annotation (Line(points={{-5,0},{15,0}}, color={0,127,0}));
  connect(rate.y, press.v) annotation (Line(points={{59,0},{37,0}}, color={0,0,127}));
  annotation (
    experiment(StopTime=1, Interval=0.002, Tolerance=1e-8),
    Documentation(info="<html>
<p>Plot <code>pad.load</code> against <code>compression</code> to see the curve.</p>
</html>"));
end PadOnItsCurve;
