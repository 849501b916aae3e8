within StitchDynamics.Signals;
partial block PartialSignal "Block with one output and no input"
  extends Icons.Block;
  Interfaces.RealOutput y "The signal"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  annotation (
    Icon(graphics={
      Line(points={{-80,80},{-80,-70},{80,-70}}, color={192,192,192})}),
    Documentation(info="<html>
<p>A block that extends it adds one equation, for <code>y</code>.</p>
</html>"));
end PartialSignal;
