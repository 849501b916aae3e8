within StitchDynamics.Signals;
block Ramp "Signal that rises evenly from one value to another"
  extends PartialSignal;
  parameter Real height=1 "Size of the rise";
  parameter Units.Time duration(min=0) = 1 "Time that the rise takes";
  parameter Real offset=0 "Value before the rise";
  parameter Units.Time startTime=0 "Start of the rise";
equation
  y = offset + (if time < startTime then 0
    elseif time < startTime + duration then height*(time - startTime)/duration else height);
  annotation (
    Icon(graphics={
      Line(points={{-80,-70},{-40,-70},{30,50},{80,50}}, color={0,0,127})}),
    Documentation(info="<html>
<p>With no <code>duration</code> it is a step.</p>
</html>"));
end Ramp;
