within StitchDynamics.Translational;
model Fixed "Point of the frame or the floor"
  parameter Units.Position s0=0 "Where it is";
  Interfaces.TranslationalFlange_b flange "The fixed point"
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  flange.s = s0;
  annotation (
    Icon(graphics={
      Line(points={{0,-10},{0,-40}}, color={0,127,0}),
      Line(points={{-80,-40},{80,-40}}, color={0,127,0}),
      Line(points={{-40,-40},{-80,-80}}, color={0,127,0}),
      Line(points={{0,-40},{-40,-80}}, color={0,127,0}),
      Line(points={{40,-40},{0,-80}}, color={0,127,0}),
      Line(points={{80,-40},{40,-80}}, color={0,127,0}),
      Text(extent={{-150,-130},{150,-90}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>It takes any force without moving.</p>
</html>"));
end Fixed;
