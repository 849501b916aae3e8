within StitchDynamics.Translational;
model ForceSensor "Force that passes from one flange to the other"
  extends Icons.Sensor;
  extends Interfaces.TranslationalTwoFlanges;
  Interfaces.RealOutput f(unit="N") "Force on what is joined to flange_b, towards growing s"
    annotation (Placement(transformation(origin={0,-110}, extent={{-10,-10},{10,10}},
      rotation=270)));
equation
  flange_a.s = flange_b.s;
  flange_a.f = f;
  flange_b.f = -f;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{-70,0}}, color={0,127,0}),
      Line(points={{70,0},{100,0}}, color={0,127,0}),
      Line(points={{0,-70},{0,-100}}, color={0,0,127})}),
    Documentation(info="<html>
<p>It is rigid and has no mass.</p>
</html>"));
end ForceSensor;
