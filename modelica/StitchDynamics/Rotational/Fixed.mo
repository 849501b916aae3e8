within StitchDynamics.Rotational;
model Fixed "Flange that is held by the frame"
  parameter Units.Angle phi0=0 "Angle at which it is held";
  Interfaces.RotationalFlange_b flange "The held shaft"
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  flange.phi = phi0;
  annotation (
    Icon(graphics={
      Line(points={{0,0},{0,-40}}, color={64,64,64}),
      Line(points={{-70,-40},{70,-40}}, color={64,64,64}),
      Line(points={{-55,-40},{-70,-55}}, color={64,64,64}),
      Line(points={{7.5,-40},{-7.5,-55}}, color={64,64,64}),
      Line(points={{70,-40},{55,-55}}, color={64,64,64}),
      Text(extent={{-150,-110},{150,-70}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>It takes any torque.</p>
</html>"));
end Fixed;
