within StitchDynamics.Rotational;
model BearingFriction "Dry and viscous resistance to a shaft's turning"
  extends PartialShaft;
  extends PartialFriction(final one_way=false);
  parameter Units.Torque torque(min=0, start=1) "Dry friction";
  parameter Units.RotationalDamping slope(min=0) = 0 "Resistance gained per unit of speed";
  parameter Real breakaway(min=1) = 1 "Torque that it holds, over torque";
  Units.Torque tau "Whole resistance, positive against a positive speed";
  Units.Power lossPower "Power lost";
equation
  w_slip = w;
  free = torque <= 0;
  tau_sliding = torque;
  tau_breakaway = breakaway*torque;
  tau = tau_friction + slope*w;
  flange_a.tau + flange_b.tau = tau;
  lossPower = tau*w;
  annotation (
    Icon(graphics={
      Rectangle(extent={{-40,10},{40,22}}, lineColor={64,64,64}, fillColor={190,110,0},
        fillPattern=FillPattern.Solid),
      Rectangle(extent={{-40,-22},{40,-10}}, lineColor={64,64,64}, fillColor={190,110,0},
        fillPattern=FillPattern.Solid),
      Rectangle(extent={{-40,22},{40,45}}, lineColor={64,64,64}, fillColor={160,160,160},
        fillPattern=FillPattern.Solid),
      Rectangle(extent={{-40,-45},{40,-22}}, lineColor={64,64,64}, fillColor={160,160,160},
        fillPattern=FillPattern.Solid),
      Line(points={{0,-45},{0,-70}}, color={64,64,64}),
      Line(points={{-40,-70},{40,-70}}, color={64,64,64}),
      Line(points={{-25,-70},{-40,-85}}, color={64,64,64}),
      Line(points={{7.5,-70},{-7.5,-85}}, color={64,64,64}),
      Line(points={{40,-70},{25,-85}}, color={64,64,64}),
      Text(extent={{-150,55},{150,95}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>Bearings, or a whole machine's load: <code>torque + slope |w|</code> against the motion. At rest
it holds the shaft until it must carry more than <code>breakaway torque</code>.</p>
<p>Use one for each rigid shaft, with the sum of that shaft's friction.</p>
</html>"));
end BearingFriction;
