within StitchDynamics.Rotational;
model TorqueSource "Torque that follows a signal"
  Interfaces.RealInput tau(unit="N.m") "Torque, positive to speed the shaft up forwards"
    annotation (Placement(transformation(extent={{-140,-20},{-100,20}})));
  Interfaces.RotationalFlange_b flange "The driven shaft"
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));
equation
  flange.tau = -tau;
  annotation (
    Icon(graphics={
      Line(points={{-70,0},{-45,50},{15,62},{55,30}}, color={64,64,64}, thickness=0.5,
        smooth=Smooth.Bezier),
      Polygon(points={{80,5},{62,50},{40,26},{80,5}}, lineColor={64,64,64},
        fillColor={64,64,64}, fillPattern=FillPattern.Solid),
      Text(extent={{-60,-45},{60,15}}, textString="tau"),
      Line(points={{-40,-60},{40,-60}}, color={64,64,64}),
      Line(points={{-25,-60},{-40,-75}}, color={64,64,64}),
      Line(points={{7.5,-60},{-7.5,-75}}, color={64,64,64}),
      Line(points={{40,-60},{25,-75}}, color={64,64,64}),
      Text(extent={{-150,70},{150,110}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>The torque acts between the frame and the flange, whatever the speed.</p>
</html>"));
end TorqueSource;
