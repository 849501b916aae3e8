within StitchDynamics.Translational;
model Force "Force given by a signal"
  Interfaces.RealInput f(unit="N") "Force towards growing s"
    annotation (Placement(transformation(extent={{-140,-20},{-100,20}})));
  Interfaces.TranslationalFlange_b flange "Where it acts"
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));
equation
  flange.f = -f;
  annotation (
    Icon(graphics={
      Polygon(points={{-100,10},{20,10},{20,40},{90,0},{20,-40},{20,-10},{-100,-10},{-100,10}},
        lineColor={0,127,0}, fillColor={160,215,160}, fillPattern=FillPattern.Solid),
      Text(extent={{-150,50},{150,90}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>The frame takes the reaction.</p>
</html>"));
end Force;
