within StitchDynamics.Icons;
partial model Validation "Icon of a model that asserts its known answer"
  annotation (
    Icon(graphics={
      Ellipse(extent={{-100,-100},{100,100}}, lineColor={40,130,70}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Polygon(points={{-62,0},{-20,-55},{65,38},{52,50},{-18,-22},{-48,12},{-62,0}},
        lineColor={40,130,70}, fillColor={40,130,70}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>For a model whose simulation fails if its result is wrong.</p>
</html>"));
end Validation;
