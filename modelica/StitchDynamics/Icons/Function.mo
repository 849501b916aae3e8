within StitchDynamics.Icons;
partial function Function "Icon of a function"
  annotation (
    Icon(graphics={
      Ellipse(extent={{-100,-100},{100,100}}, lineColor={190,110,0}, fillColor={255,240,215},
        fillPattern=FillPattern.Solid),
      Text(extent={{-70,-70},{70,70}}, lineColor={190,110,0}, textString="f")}),
    Documentation(info="<html>
<p>For a function.</p>
</html>"));
end Function;
