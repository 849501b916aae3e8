within StitchDynamics.Icons;
partial class Information "Icon of a page of documentation"
  annotation (
    Icon(graphics={
      Ellipse(extent={{-100,-100},{100,100}}, lineColor={0,90,160}, fillColor={0,90,160},
        fillPattern=FillPattern.Solid),
      Ellipse(extent={{-14,40},{14,68}}, lineColor={255,255,255}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Rectangle(extent={{-12,-65},{12,22}}, lineColor={255,255,255}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>For a class that holds only text.</p>
</html>"));
end Information;
