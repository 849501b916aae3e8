within StitchDynamics.Interfaces;
connector RotationalFlange_a "End of a shaft (filled icon)"
  Units.Angle phi "Angle of the flange";
  flow Units.Torque tau "Torque on the component through the flange";
  annotation (
    defaultComponentName="flange_a",
    Icon(graphics={
      Ellipse(extent={{-100,-100},{100,100}}, lineColor={0,0,0}, fillColor={95,95,95},
        fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Ellipse(extent={{-40,-40},{40,40}}, lineColor={0,0,0}, fillColor={95,95,95},
        fillPattern=FillPattern.Solid),
      Text(extent={{-160,50},{160,100}}, lineColor={0,0,0}, textString="%name")}),
    Documentation(info="<html>
<p>Connected flanges share one angle, and their torques sum to zero.</p>
</html>"));
end RotationalFlange_a;
