within;
package StitchDynamics "Dynamics of sewing, knitting and book-sewing machines"
  annotation (
    version="0.1.0",
    preferredView="info",
    Icon(graphics={
      Rectangle(extent={{-100,-100},{100,100}}, radius=25, lineColor={128,128,128},
        fillColor={245,245,245}, fillPattern=FillPattern.Solid),
      Polygon(points={{-10,85},{10,85},{10,20},{5,0},{6,-55},{0,-88},{-6,-55},{-5,0},{-10,20},{-10,85}},
        lineColor={64,64,64}, fillColor={192,192,192}, fillPattern=FillPattern.Solid),
      Line(points={{-85,-20},{-65,40},{-40,-10},{0,-52},{35,-20},{55,-55},{70,-35},{85,-45}},
        color={191,0,0}, thickness=0.5, smooth=Smooth.Bezier)}),
    Documentation(info="<html>
<p>Drives, soft starts, stands and cam-driven carriages, and the parts that they are built from.
Start with the <a href=\"modelica://StitchDynamics.UsersGuide\">UsersGuide</a> and the
<a href=\"modelica://StitchDynamics.Examples\">Examples</a>.</p>
<p>The library needs no other. Its flanges connect to those of the Modelica Standard Library.</p>
</html>"));
end StitchDynamics;
