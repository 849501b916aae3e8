within StitchDynamics.Signals;
block Constant "Signal that never changes"
  extends PartialSignal;
  parameter Real k=1 "The value";
equation
  y = k;
  annotation (
    Icon(graphics={
      Line(points={{-80,20},{80,20}}, color={0,0,127})}),
    Documentation(info="<html>
<p><code>y = k</code>.</p>
</html>"));
end Constant;
