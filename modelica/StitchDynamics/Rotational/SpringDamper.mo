within StitchDynamics.Rotational;
model SpringDamper "Linear torsional spring and damper, side by side"
  extends Interfaces.RotationalCompliant;
  parameter Units.RotationalStiffness c(min=0, start=1) "Stiffness";
  parameter Units.RotationalDamping d(min=0) = 0 "Damping";
  Units.Energy energy "Energy in the spring";
  Units.Power lossPower "Power lost in the damper";
equation
  tau = c*phi_rel + d*w_rel;
  energy = c*phi_rel^2/2;
  lossPower = d*w_rel^2;
  annotation (
    Icon(graphics={
      Line(points={{-70,35},{-45,35},{-35,60},{-15,10},{5,60},{25,10},{35,35},{70,35}}, color={64,64,64}),
      Line(points={{-70,35},{-70,-40},{-30,-40}}, color={64,64,64}),
      Line(points={{70,35},{70,-40},{10,-40}}, color={64,64,64}),
      Rectangle(extent={{-30,-60},{10,-20}}, lineColor={64,64,64}, fillColor={192,192,192},
        fillPattern=FillPattern.Solid),
      Line(points={{35,-20},{-30,-20},{-30,-60},{35,-60}}, color={64,64,64}),
      Line(points={{-100,0},{-70,0}}, color={64,64,64}),
      Line(points={{70,0},{100,0}}, color={64,64,64}),
      Text(extent={{-150,70},{150,110}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>An elastic shaft or coupling. It is relaxed when its flanges have the same angle.</p>
</html>"));
end SpringDamper;
