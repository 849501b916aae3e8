within StitchDynamics.Interfaces;
connector RealInput = input Real "Real signal that a component reads"
  annotation (
    defaultComponentName="u",
    Icon(graphics={
      Polygon(points={{-100,100},{100,0},{-100,-100},{-100,100}}, lineColor={0,0,127},
        fillColor={0,0,127}, fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Polygon(points={{0,50},{100,0},{0,-50},{0,50}}, lineColor={0,0,127},
        fillColor={0,0,127}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,60},{100,110}}, lineColor={0,0,127}, textString="%name")}),
    Documentation(info="<html>
<p>Connect it to exactly one output.</p>
</html>"));
