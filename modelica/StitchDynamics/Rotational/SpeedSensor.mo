within StitchDynamics.Rotational;
model SpeedSensor "Speed of a shaft"
  extends Icons.Sensor;
  Interfaces.RotationalFlange_a flange "The measured shaft"
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.RealOutput w(unit="rad/s") "Speed"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
equation
  w = der(flange.phi);
  flange.tau = 0;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{-70,0}}, color={64,64,64}),
      Line(points={{70,0},{100,0}}, color={0,0,127}),
      Text(extent={{-50,-55},{50,-15}}, textString="w")}),
    Documentation(info="<html>
<p>It puts no load on the shaft.</p>
</html>"));
end SpeedSensor;
