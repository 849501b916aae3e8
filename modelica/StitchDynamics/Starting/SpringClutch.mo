within StitchDynamics.Starting;
model SpringClutch "Overrunning clutch and spiral spring, with no mass between them"
  extends PartialSpiralSpring(twist(fixed=true));
  parameter Boolean locked_out=false "True to leave out both, and keep the elastic drive alone";
  Boolean overrunning(start=false, fixed=true) "True while the clutch frees the spring";
protected
  constant Real small=1e-9 "Dead band, so that rounding cannot switch a clutch at rest";
  constant Units.Angle unit_angle=1 "Takes the unit from an angle";
  constant Units.AngularVelocity unit_speed=1 "Takes the unit from a speed";
  Real slack "Positive while flange_b runs ahead of a spring that has run down";
equation
  slack = if locked_out then -1
    elseif pre(overrunning) then w_rel/unit_speed
    else min(w_rel/unit_speed, -twist/unit_angle) - small;
  overrunning = slack > 0;
  der(twist) = if pre(overrunning) then 0 else -w_rel;
  tau = if locked_out then d_drive*w_rel - c_drive*twist
    elseif pre(overrunning) then 0
    else -max(tau_spring, 0);
  annotation (
    Icon(graphics={
      Polygon(points={{-85,-25},{-50,0},{-85,25},{-85,-25}}, lineColor={64,64,64},
        fillColor={190,110,0}, fillPattern=FillPattern.Solid),
      Line(points={{-50,-25},{-50,25}}, color={64,64,64}, thickness=0.5),
      Ellipse(extent={{-35,-60},{85,60}}, lineColor={64,64,64}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Line(points={{25,0},{34,9},{25,22},{1,0},{25,-31},{62,0},{25,46},{-27,0},{25,-61},{80,-28},{85,0}},
        color={0,100,190}, thickness=0.5, smooth=Smooth.Bezier),
      Line(points={{-100,0},{-85,0}}, color={64,64,64}),
      Line(points={{-50,0},{-35,0}}, color={64,64,64}),
      Line(points={{85,0},{100,0}}, color={64,64,64}),
      Text(extent={{-150,70},{150,110}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>The limit of an <a href=\"modelica://StitchDynamics.Starting.OverrunningClutch\">OverrunningClutch</a>,
a barrel and a <a href=\"modelica://StitchDynamics.Starting.SpiralSpring\">SpiralSpring</a> as the
barrel's inertia vanishes. The clutch then has no torque of its own to weigh: it lets go when the
spring has run down, and takes up again when <code>flange_a</code> is as fast as
<code>flange_b</code>. The spring starts relaxed, and is never wound backwards.</p>
<p><code>locked_out</code> gives the same machine without the device, for comparison. The strip's
variables then mean nothing.</p>
</html>"));
end SpringClutch;
