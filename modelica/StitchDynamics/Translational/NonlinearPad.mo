within StitchDynamics.Translational;
model NonlinearPad "Isolating pads that follow a measured load-deflection curve"
  extends Interfaces.TranslationalCompliant(final s_nominal=1e-6, final v_nominal=1e-4);
  parameter Integer n(min=2) = 2 "Number of points on the curve" annotation (Evaluate=true);
  parameter Units.Position deflections[n] "Compression at each point, rising";
  parameter Units.Force loads[n] "Load on all the pads together at each point, rising";
  parameter Units.Force static_load(min=0) "Weight that the pads carry";
  parameter Units.Damping d(min=0) = 0 "Damping of all the pads together";
  final parameter Units.Position static_deflection=interpolate(loads, deflections, static_load)
    "Compression under the weight";
  Units.Force load "Whole load on the pads, weight included";
equation
  load = max(0, interpolate(deflections, loads, static_deflection - s_rel) - d*v_rel);
  f = static_load - load;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{100,0}}, color={0,127,0}),
      Rectangle(extent={{-40,-55},{40,55}}, radius=25, lineColor={64,64,64},
        fillColor={95,95,95}, fillPattern=FillPattern.Solid),
      Line(points={{-42,-60},{-42,60}}, color={0,127,0}, thickness=0.5),
      Line(points={{42,-60},{42,60}}, color={0,127,0}, thickness=0.5),
      Line(points={{-25,-35},{15,-25},{25,35}}, color={255,255,255}, thickness=0.5,
        smooth=Smooth.Bezier),
      Text(extent={{-150,70},{150,110}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>As for <a href=\"modelica://StitchDynamics.Translational.Pad\">Pad</a>, <code>s_rel</code> and
<code>f</code> are measured from static equilibrium; <code>static_load</code> says where on the
curve that is. The curve is straight between its points and beyond its ends. Pads cannot pull: the
body lifts off where the load would fall below zero.</p>
</html>"));
end NonlinearPad;
