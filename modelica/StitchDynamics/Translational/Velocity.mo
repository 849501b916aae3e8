within StitchDynamics.Translational;
model Velocity "Motion given by a velocity signal"
  parameter Units.Position s_start=0 "Position at the start";
  Interfaces.RealInput v(unit="m/s") "Velocity"
    annotation (Placement(transformation(extent={{-140,-20},{-100,20}})));
  Interfaces.TranslationalFlange_b flange "The point that is moved"
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Units.Position s(start=s_start, fixed=true) "Position";
equation
  der(s) = v;
  flange.s = s;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{100,0}}, color={0,127,0}),
      Rectangle(extent={{-60,-35},{60,35}}, lineColor={0,127,0}, fillColor={160,215,160},
        fillPattern=FillPattern.Solid),
      Text(extent={{-50,-30},{50,30}}, lineColor={0,0,0}, textString="v"),
      Text(extent={{-150,50},{150,90}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>It gives whatever force the motion needs. Put a spring or a pad between it and a mass, unless
the signal can be differentiated.</p>
</html>"));
end Velocity;
