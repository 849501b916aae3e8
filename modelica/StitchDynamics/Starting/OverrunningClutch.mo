within StitchDynamics.Starting;
model OverrunningClutch "Freewheel: flange_a drives flange_b, which is free to run ahead"
  extends Interfaces.RotationalCompliant(phi_nominal=1, w_nominal=10);
  extends Rotational.PartialFriction(final one_way=true);
  parameter Units.Torque drag(min=0) = 0 "Friction while it overruns";
  Units.Power lossPower "Power lost";
equation
  w_slip = w_rel;
  free = false;
  tau_sliding = drag;
  tau_breakaway = drag;
  tau = tau_friction;
  lossPower = tau*w_rel;
  annotation (
    Icon(graphics={
      Ellipse(extent={{-60,-60},{60,60}}, lineColor={64,64,64}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Polygon(points={{-30,-35},{30,0},{-30,35},{-30,-35}}, lineColor={64,64,64},
        fillColor={190,110,0}, fillPattern=FillPattern.Solid),
      Line(points={{30,-35},{30,35}}, color={64,64,64}, thickness=0.5),
      Line(points={{-100,0},{-30,0}}, color={64,64,64}),
      Line(points={{30,0},{100,0}}, color={64,64,64}),
      Text(extent={{-150,70},{150,110}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>It locks when <code>flange_a</code> catches up with <code>flange_b</code>, carries any driving
torque, and lets go when it would have to pull <code>flange_b</code> back.</p>
<p>It needs an inertia on each side. For a clutch that bears directly on a spring, use
<a href=\"modelica://StitchDynamics.Starting.SpringClutch\">SpringClutch</a>.</p>
</html>"));
end OverrunningClutch;
