within StitchDynamics.Signals;
block Sine "Harmonic signal"
  extends PartialSignal;
  parameter Real amplitude=1 "Amplitude";
  parameter Units.Frequency f(min=0) = 1 "Frequency";
  parameter Units.Angle phase=0 "Phase at time 0";
  parameter Real offset=0 "Mean value";
equation
  y = offset + amplitude*sin(2*Constants.pi*f*time + phase);
  annotation (
    Icon(graphics={
      Line(points={{-80,0},{-40,110},{0,0},{40,-110},{80,0}}, color={0,0,127},
        smooth=Smooth.Bezier)}),
    Documentation(info="<html>
<p><code>y = offset + amplitude sin(2 &pi; f t + phase)</code>.</p>
</html>"));
end Sine;
