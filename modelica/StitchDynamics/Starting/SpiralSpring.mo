within StitchDynamics.Starting;
model SpiralSpring "Flat spiral spring that winds solid"
  extends PartialSpiralSpring;
equation
  twist = -phi_rel;
  tau = -tau_spring;
  annotation (
    Icon(graphics={
      Ellipse(extent={{-65,-65},{65,65}}, lineColor={64,64,64}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Line(points={{0,0},{10,10},{0,24},{-26,0},{0,-34},{40,0},{0,50},{-56,0},{0,-66},{60,-30},{65,0}},
        color={0,100,190}, thickness=0.5, smooth=Smooth.Bezier),
      Line(points={{-100,0},{-65,0}}, color={64,64,64}),
      Line(points={{65,0},{100,0}}, color={64,64,64}),
      Text(extent={{-150,70},{150,110}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>A strip coiled in a barrel, in series with the elasticity of its drive. It winds up when
<code>flange_a</code> leads, and goes solid at <code>phi_solid</code>. Nothing stops it from being
wound backwards, which ruins a real one: put an
<a href=\"modelica://StitchDynamics.Starting.OverrunningClutch\">OverrunningClutch</a> before it.</p>
</html>"));
end SpiralSpring;
