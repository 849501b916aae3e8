within StitchDynamics;
package Mechanisms "Cams, linkages and the springs that unload them"
  extends StitchDynamics.Icons.Package;
  annotation (
    Icon(graphics={
      Polygon(points={{-70,-20},{-45,-65},{5,-65},{35,-20},{30,50},{-15,40},{-60,15},{-70,-20}},
        lineColor={64,64,64}, fillColor={192,192,192}, fillPattern=FillPattern.Solid,
        smooth=Smooth.Bezier),
      Ellipse(extent={{-28,-28},{-12,-12}}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{22,32},{52,62}}, lineColor={64,64,64}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Line(points={{37,47},{80,-10}}, color={64,64,64}, thickness=0.5)}),
    Documentation(info="<html>
<p>The parts of a cam-driven slider, after Boiko and Petruk, <i>Study of the driving mechanism of
the sewing carriage of book-sewing machines</i>. A <code>Cam</code> swings a
<code>RockerRod</code>, which pushes the slider through an <code>ElasticLink</code>. Cam, rocker
and rod are massless and lossless, and pass the load back to the camshaft.</p>
<p>The slider's position is positive upward, and zero at mid-stroke.</p>
</html>"));
end Mechanisms;
