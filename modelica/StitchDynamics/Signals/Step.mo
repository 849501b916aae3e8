within StitchDynamics.Signals;
block Step "Signal that jumps once"
  extends PartialSignal;
  parameter Real height=1 "Size of the jump";
  parameter Real offset=0 "Value before the jump";
  parameter Units.Time startTime=0 "Time of the jump";
equation
  y = offset + (if time < startTime then 0 else height);
  annotation (
    Icon(graphics={
      Line(points={{-80,-70},{0,-70},{0,50},{80,50}}, color={0,0,127})}),
    Documentation(info="<html>
<p>The jump is a time event, so a solver meets it exactly.</p>
</html>"));
end Step;
