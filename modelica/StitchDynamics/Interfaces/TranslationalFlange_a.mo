within StitchDynamics.Interfaces;
connector TranslationalFlange_a "Point that moves along an axis (filled icon)"
  Units.Position s "Position of the flange";
  flow Units.Force f "Force on the component through the flange";
  annotation (
    defaultComponentName="flange_a",
    Icon(graphics={
      Rectangle(extent={{-100,-100},{100,100}}, lineColor={0,127,0}, fillColor={0,127,0},
        fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Rectangle(extent={{-40,-40},{40,40}}, lineColor={0,127,0}, fillColor={0,127,0},
        fillPattern=FillPattern.Solid),
      Text(extent={{-160,50},{160,100}}, lineColor={0,127,0}, textString="%name")}),
    Documentation(info="<html>
<p>Connected flanges share one position, and their forces sum to zero.</p>
</html>"));
end TranslationalFlange_a;
