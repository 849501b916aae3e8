within StitchDynamics.Translational;
model MotionSensor "Position and velocity of a flange"
  extends Icons.Sensor;
  Interfaces.TranslationalFlange_a flange "The point that is measured"
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.RealOutput s(unit="m") "Position"
    annotation (Placement(transformation(extent={{100,40},{120,60}})));
  Interfaces.RealOutput v(unit="m/s") "Velocity"
    annotation (Placement(transformation(extent={{100,-60},{120,-40}})));
equation
  s = flange.s;
  v = der(flange.s);
  flange.f = 0;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{-70,0}}, color={0,127,0}),
      Line(points={{49,50},{100,50}}, color={0,0,127}),
      Line(points={{49,-50},{100,-50}}, color={0,0,127})}),
    Documentation(info="<html>
<p>It puts no force on the flange.</p>
</html>"));
end MotionSensor;
