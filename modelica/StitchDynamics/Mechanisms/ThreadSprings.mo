within StitchDynamics.Mechanisms;
model ThreadSprings "Springs of the thread-tension bar, which a rising slider picks up"
  parameter Units.Stiffness c(min=0) "Rate of all the springs together";
  parameter Units.Position s0 "Position at which the slider meets the bar";
  Interfaces.TranslationalFlange_a flange "The slider"
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Units.Force f "Downward force on the slider";
equation
  f = c*max(flange.s - s0, 0);
  flange.f = f;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{-55,0}}, color={0,127,0}),
      Line(points={{-55,-20},{-55,20}}, color={0,127,0}, thickness=0.5),
      Line(points={{-35,-40},{-35,40}}, color={0,127,0}, thickness=0.5),
      Line(points={{-35,0},{-15,0},{-5,25},{12,-25},{29,25},{46,-25},{56,0},{75,0}},
        color={0,127,0}),
      Line(points={{75,-40},{75,40}}, color={0,127,0}, thickness=0.5),
      Text(extent={{-150,50},{150,90}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>The bar is massless. With <code>s0</code> below the slider's range the springs act all the time,
with a preload.</p>
</html>"));
end ThreadSprings;
