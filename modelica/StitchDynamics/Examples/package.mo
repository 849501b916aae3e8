within StitchDynamics;
package Examples "Models to simulate and to learn from"
  extends StitchDynamics.Icons.Package;
  annotation (
    Icon(graphics={Polygon(points={{-45,60},{60,0},{-45,-60},{-45,60}}, lineColor={0,100,0},
      fillColor={75,150,75}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>Each example answers one question, and has an experiment ready to run.</p>
</html>"));
end Examples;
