within StitchDynamics.Rotational;
model TorqueSensor "Torque through a rigid shaft"
  extends Interfaces.RotationalTwoFlanges;
  extends Icons.Sensor;
  Interfaces.RealOutput tau(unit="N.m") "Torque, positive when flange_a drives flange_b forwards"
    annotation (Placement(transformation(origin={0,-110}, extent={{-10,-10},{10,10}}, rotation=270)));
equation
  flange_a.phi = flange_b.phi;
  flange_a.tau = tau;
  flange_b.tau = -tau;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{-70,0}}, color={64,64,64}),
      Line(points={{70,0},{100,0}}, color={64,64,64}),
      Line(points={{0,-70},{0,-100}}, color={0,0,127}),
      Text(extent={{-50,-55},{50,-15}}, textString="tau")}),
    Documentation(info="<html>
<p>It joins its flanges rigidly, and has no inertia.</p>
</html>"));
end TorqueSensor;
