within StitchDynamics.Rotational;
model Brake "Friction brake between a shaft and the frame"
  extends PartialShaft;
  extends PartialFriction(final one_way=false);
  parameter Units.Torque torque(min=0, start=1) "Sliding torque at no slip, fully engaged";
  parameter Units.RotationalDamping slope=0 "Sliding torque lost per unit of slip speed";
  parameter Real breakaway(min=1) = 1 "Torque that it holds, over torque";
  parameter Units.Torque bearing_torque(min=0) = 0 "Dry friction of the same shaft, always present";
  Interfaces.RealInput engagement(unit="1") "Pressing force over its full value; open at 0 or less"
    annotation (Placement(transformation(origin={0,110}, extent={{-20,-20},{20,20}}, rotation=270)));
  Units.Power lossPower "Heat of the brake and the bearings";
equation
  w_slip = w;
  free = bearing_torque <= 0 and (engagement <= 0 or torque <= 0);
  tau_sliding = bearing_torque + max(engagement, 0)*max(torque - slope*abs(w), 0);
  tau_breakaway = bearing_torque + max(engagement, 0)*breakaway*torque;
  flange_a.tau + flange_b.tau = tau_friction;
  lossPower = tau_friction*w;
  annotation (
    Icon(graphics={
      Rectangle(extent={{-12,-60},{12,60}}, lineColor={64,64,64}, fillColor={192,192,192},
        fillPattern=FillPattern.HorizontalCylinder),
      Rectangle(extent={{-28,25},{-16,60}}, lineColor={64,64,64}, fillColor={190,110,0},
        fillPattern=FillPattern.Solid),
      Rectangle(extent={{16,25},{28,60}}, lineColor={64,64,64}, fillColor={190,110,0},
        fillPattern=FillPattern.Solid),
      Line(points={{-28,42},{-42,42},{-42,75},{42,75},{42,42},{28,42}}, color={64,64,64}),
      Line(points={{0,90},{0,75}}, color={0,0,127}),
      Text(extent={{-150,-110},{150,-70}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>A <a href=\"modelica://StitchDynamics.Rotational.Clutch\">Clutch</a> whose other half is the frame.
It stops a shaft and holds it, and never drives it backwards.</p>
<p>Two contacts that hold one rigid shaft could share its load in any way, which makes the equations
singular. So give the dry friction of the shaft's bearings here, as <code>bearing_torque</code>.</p>
</html>"));
end Brake;
