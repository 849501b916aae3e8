within StitchDynamics.Icons;
partial model Sensor "Icon of a sensor"
  annotation (
    Icon(graphics={
      Ellipse(extent={{-70,-70},{70,70}}, lineColor={64,64,64}, fillColor={245,245,245},
        fillPattern=FillPattern.Solid),
      Line(points={{-50,50},{-35,35}}, color={64,64,64}),
      Line(points={{0,70},{0,50}}, color={64,64,64}),
      Line(points={{50,50},{35,35}}, color={64,64,64}),
      Line(points={{0,0},{22,52}}, color={191,0,0}, thickness=0.5),
      Ellipse(extent={{-7,-7},{7,7}}, lineColor={64,64,64}, fillColor={64,64,64},
        fillPattern=FillPattern.Solid),
      Text(extent={{-150,80},{150,120}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>A dial with the instance's name above it.</p>
</html>"));
end Sensor;
