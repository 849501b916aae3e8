within StitchDynamics.Rotational;
model ConstantSpeed "Shaft that turns at one speed"
  parameter Units.AngularVelocity w(start=1) "Speed";
  parameter Units.Angle phi0=0 "Angle at time 0";
  Interfaces.RotationalFlange_b flange "The driven shaft"
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Units.Angle phi "Angle";
  Units.Torque tau "Torque that it takes to drive the shaft";
equation
  phi = flange.phi;
  phi = phi0 + w*time;
  flange.tau = -tau;
  annotation (
    Icon(graphics={
      Line(points={{-70,0},{-45,50},{15,62},{55,30}}, color={64,64,64}, thickness=0.5,
        smooth=Smooth.Bezier),
      Polygon(points={{80,5},{62,50},{40,26},{80,5}}, lineColor={64,64,64},
        fillColor={64,64,64}, fillPattern=FillPattern.Solid),
      Text(extent={{-70,-40},{70,0}}, textString="w = const"),
      Line(points={{-40,-60},{40,-60}}, color={64,64,64}),
      Line(points={{-25,-60},{-40,-75}}, color={64,64,64}),
      Line(points={{7.5,-60},{-7.5,-75}}, color={64,64,64}),
      Line(points={{40,-60},{25,-75}}, color={64,64,64}),
      Text(extent={{-150,70},{150,110}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>A drive so strong that no load changes its speed. It adds no state.</p>
</html>"));
end ConstantSpeed;
