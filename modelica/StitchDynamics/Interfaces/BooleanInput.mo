within StitchDynamics.Interfaces;
connector BooleanInput = input Boolean "Boolean signal that a component reads"
  annotation (
    defaultComponentName="u",
    Icon(graphics={
      Polygon(points={{-100,100},{100,0},{-100,-100},{-100,100}}, lineColor={255,0,255},
        fillColor={255,0,255}, fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Polygon(points={{0,50},{100,0},{0,-50},{0,50}}, lineColor={255,0,255},
        fillColor={255,0,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,60},{100,110}}, lineColor={255,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>Connect it to exactly one output.</p>
</html>"));
