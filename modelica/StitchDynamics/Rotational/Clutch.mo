within StitchDynamics.Rotational;
model Clutch "Friction clutch between two shafts"
  extends Interfaces.RotationalTwoFlanges;
  extends PartialFriction(final one_way=false);
  parameter Units.Torque torque(min=0, start=1) "Sliding torque at no slip, fully engaged";
  parameter Units.RotationalDamping slope=0 "Sliding torque lost per unit of slip speed";
  parameter Real breakaway(min=1) = 1 "Torque that it holds, over torque";
  Interfaces.RealInput engagement(unit="1") "Pressing force over its full value; open at 0 or less"
    annotation (Placement(transformation(origin={0,110}, extent={{-20,-20},{20,20}}, rotation=270)));
  Units.Angle phi_rel "Angle of flange_b less that of flange_a";
  Units.Power lossPower "Heat of slipping";
equation
  phi_rel = flange_b.phi - flange_a.phi;
  w_slip = der(phi_rel);
  free = engagement <= 0 or torque <= 0;
  tau_sliding = max(engagement, 0)*max(torque - slope*abs(w_slip), 0);
  tau_breakaway = engagement*breakaway*torque;
  flange_b.tau = tau_friction;
  flange_a.tau = -tau_friction;
  lossPower = tau_friction*w_slip;
  annotation (
    Icon(graphics={
      Rectangle(extent={{-100,-10},{-35,10}}, lineColor={64,64,64}, fillColor={192,192,192},
        fillPattern=FillPattern.HorizontalCylinder),
      Rectangle(extent={{35,-10},{100,10}}, lineColor={64,64,64}, fillColor={192,192,192},
        fillPattern=FillPattern.HorizontalCylinder),
      Rectangle(extent={{-35,-60},{-15,60}}, lineColor={64,64,64}, fillColor={192,192,192},
        fillPattern=FillPattern.HorizontalCylinder),
      Rectangle(extent={{15,-60},{35,60}}, lineColor={64,64,64}, fillColor={192,192,192},
        fillPattern=FillPattern.HorizontalCylinder),
      Rectangle(extent={{-15,-60},{-6,60}}, lineColor={64,64,64}, fillColor={190,110,0},
        fillPattern=FillPattern.Solid),
      Rectangle(extent={{6,-60},{15,60}}, lineColor={64,64,64}, fillColor={190,110,0},
        fillPattern=FillPattern.Solid),
      Line(points={{0,90},{0,65}}, color={0,0,127}),
      Text(extent={{-150,-110},{150,-70}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>While it slips, it carries <code>engagement (torque - slope |w_slip|)</code>, but never less than
nothing. It locks when the slip ends, and breaks loose when it must carry more than
<code>engagement breakaway torque</code>. There must be inertia on both sides.</p>
</html>"));
end Clutch;
