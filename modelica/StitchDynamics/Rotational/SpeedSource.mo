within StitchDynamics.Rotational;
model SpeedSource "Shaft whose speed follows a signal"
  Interfaces.RealInput w(unit="rad/s") "Speed"
    annotation (Placement(transformation(extent={{-140,-20},{-100,20}})));
  Interfaces.RotationalFlange_b flange "The driven shaft"
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Units.Angle phi(start=0, fixed=true) "Angle";
  Units.Torque tau "Torque that it takes to drive the shaft";
equation
  phi = flange.phi;
  der(phi) = w;
  flange.tau = -tau;
  annotation (
    Icon(graphics={
      Line(points={{-70,0},{-45,50},{15,62},{55,30}}, color={64,64,64}, thickness=0.5,
        smooth=Smooth.Bezier),
      Polygon(points={{80,5},{62,50},{40,26},{80,5}}, lineColor={64,64,64},
        fillColor={64,64,64}, fillPattern=FillPattern.Solid),
      Text(extent={{-60,-45},{60,15}}, textString="w"),
      Line(points={{-40,-60},{40,-60}}, color={64,64,64}),
      Line(points={{-25,-60},{-40,-75}}, color={64,64,64}),
      Line(points={{7.5,-60},{-7.5,-75}}, color={64,64,64}),
      Line(points={{40,-60},{25,-75}}, color={64,64,64}),
      Text(extent={{-150,70},{150,110}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>The speed is followed exactly. An inertia on the flange needs the signal's derivative, so the
signal must then be a continuous function of time, and not an input of the exported model.
Otherwise put a spring between the two.</p>
</html>"));
end SpeedSource;
