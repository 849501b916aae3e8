within StitchDynamics.Interfaces;
connector RealOutput = output Real "Real signal that a component gives"
  annotation (
    defaultComponentName="y",
    Icon(graphics={
      Polygon(points={{-100,100},{100,0},{-100,-100},{-100,100}}, lineColor={0,0,127},
        fillColor={255,255,255}, fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Polygon(points={{-100,50},{0,0},{-100,-50},{-100,50}}, lineColor={0,0,127},
        fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-100,60},{200,110}}, lineColor={0,0,127}, textString="%name")}),
    Documentation(info="<html>
<p>Connect it to any number of inputs.</p>
</html>"));
