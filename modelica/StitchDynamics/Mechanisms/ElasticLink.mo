within StitchDynamics.Mechanisms;
model ElasticLink "Elastic, damped link with backlash and an error in its length"
  extends Interfaces.TranslationalTwoFlanges;
  parameter Units.Stiffness c(min=0) "Stiffness";
  parameter Units.Damping d(min=0) = 0 "Damping";
  parameter Units.Length backlash=0 "Whole free play";
  parameter Units.Position excess=0 "By how much the link is too long";
  Units.Position deflection(start=0, nominal=1e-5, stateSelect=StateSelect.prefer)
    "By how much flange_b lags flange_a";
  Units.Velocity v(start=0, nominal=1e-2, stateSelect=StateSelect.prefer)
    "Rate of the deflection";
  Units.Force f "Force with which the link pushes flange_b";
  Units.Power lossPower "Power that turns into heat";
protected
  Units.Force elastic "The spring's share of f";
  Units.Force damping "The damper's share of f";
equation
  deflection = flange_a.s - flange_b.s;
  v = der(deflection);
  elastic = c*(max(deflection + excess - backlash/2, 0) + min(deflection + excess + backlash/2, 0));
  damping = if backlash > 0 then max(-abs(elastic), min(d*v, abs(elastic))) else d*v;
  f = elastic + damping;
  lossPower = damping*v;
  flange_a.f = f;
  flange_b.f = -f;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{-85,0},{-77,25},{-62,-25},{-47,25},{-32,-25},{-24,0},{5,0}},
        color={0,127,0}),
      Line(points={{20,18},{20,35},{5,35},{5,-35},{75,-35},{75,35},{60,35},{60,18}},
        color={0,127,0}),
      Rectangle(extent={{32,-15},{48,55}}, lineColor={0,127,0}, fillColor={160,215,160},
        fillPattern=FillPattern.Solid),
      Line(points={{48,50},{86,50},{86,0},{100,0}}, color={0,127,0}),
      Text(extent={{-150,65},{150,105}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>Without backlash it is a linear spring and damper. With backlash it carries nothing within the
play, and its damping force never exceeds its elastic force: a contact then neither starts with a
jump nor sticks as it opens, as in the Modelica Standard Library's <code>ElastoBacklash</code>.</p>
<p>The deflection and its rate are preferred as states, so that a stiff link's force stays accurate.
</p>
</html>"));
end ElasticLink;
