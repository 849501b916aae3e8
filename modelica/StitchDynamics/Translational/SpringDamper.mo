within StitchDynamics.Translational;
model SpringDamper "Linear spring and damper side by side"
  extends Interfaces.TranslationalCompliant;
  parameter Units.Stiffness c(min=0) "Stiffness";
  parameter Units.Damping d(min=0) = 0 "Damping";
  Units.Energy energy "Energy in the spring";
  Units.Power lossPower "Power lost by damping";
equation
  f = c*s_rel + d*v_rel;
  energy = c*s_rel^2/2;
  lossPower = d*v_rel^2;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{-75,0}}, color={0,127,0}),
      Line(points={{75,0},{100,0}}, color={0,127,0}),
      Line(points={{-30,-40},{-75,-40},{-75,35},{-50,35},{-38,60},{-13,10},{13,60},{38,10},{50,35},
        {75,35},{75,-40},{10,-40}}, color={0,127,0}),
      Rectangle(extent={{-30,-60},{10,-20}}, lineColor={0,127,0}, fillColor={160,215,160},
        fillPattern=FillPattern.Solid),
      Line(points={{35,-20},{-30,-20},{-30,-60},{35,-60}}, color={0,127,0}),
      Text(extent={{-150,70},{150,110}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>It is relaxed while both flanges are at one position.</p>
</html>"));
end SpringDamper;
