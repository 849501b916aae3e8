within StitchDynamics.Icons;
partial block Block "Icon of a block"
  annotation (
    Icon(graphics={
      Rectangle(extent={{-100,-100},{100,100}}, lineColor={0,0,127}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Text(extent={{-150,110},{150,150}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>A frame with the instance's name above it.</p>
</html>"));
end Block;
