within StitchDynamics;
package Interfaces "Connectors, and the partial models that carry them"
  extends StitchDynamics.Icons.Package;
  annotation (
    Icon(graphics={
      Line(points={{-40,0},{40,0}}, color={64,64,64}),
      Ellipse(extent={{-75,-25},{-25,25}}, fillColor={95,95,95}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{25,-25},{75,25}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>Flanges have the variables and the signs of the Modelica Standard Library's, and connect to them.
A torque or force is positive when it acts on the component in the direction of growing
<code>phi</code> or <code>s</code>. The <code>_a</code> and <code>_b</code> flanges differ only in
their icons.</p>
</html>"));
end Interfaces;
