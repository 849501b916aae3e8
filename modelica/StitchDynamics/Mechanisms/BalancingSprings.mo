within StitchDynamics.Mechanisms;
model BalancingSprings "Two opposed, preloaded springs between a slider and the frame"
  parameter Units.Length stroke "The slider's whole range, whose middle is at zero";
  parameter Units.Stiffness liftingRate(min=0) "Rate of the spring that lifts (C1)";
  parameter Units.Force liftingForce "Its force at the bottom (Pp1)";
  parameter Units.Stiffness loweringRate(min=0) "Rate of the spring that lowers (C3)";
  parameter Units.Force loweringForce "Its force at the top (Pp3)";
  Interfaces.TranslationalFlange_a flange "The slider"
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Units.Force lifting "Upward force of the lifting spring";
  Units.Force lowering "Downward force of the lowering spring";
equation
  lifting = liftingForce - liftingRate*(stroke/2 + flange.s);
  lowering = loweringForce - loweringRate*(stroke/2 - flange.s);
  flange.f = lowering - lifting;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{20,0}}, color={0,127,0}),
      Line(points={{20,80},{20,68},{45,60},{-5,46},{45,32},{-5,18},{20,10},{20,-10},{45,-18},
        {-5,-32},{45,-46},{-5,-60},{20,-68},{20,-80}}, color={0,127,0}),
      Line(points={{-20,80},{60,80}}, color={0,127,0}, thickness=0.5),
      Line(points={{-20,-80},{60,-80}}, color={0,127,0}, thickness=0.5),
      Text(extent={{-150,90},{150,130}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>Boiko and Petruk's balancer. The springs store the slider's energy as it brakes and return it as
it accelerates, which unloads the cam in a harmonic move at one speed and loads it in the dwells.
Both work in tension and in compression. Zero rate and force leave a spring out.</p>
</html>"));
end BalancingSprings;
