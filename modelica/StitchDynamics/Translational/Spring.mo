within StitchDynamics.Translational;
model Spring "Linear spring, with or without preload"
  extends Interfaces.TranslationalTwoFlanges;
  parameter Units.Stiffness c(min=0) "Stiffness";
  parameter Units.Force preload=0 "Tension while both flanges are at one position";
  Units.Position s_rel "Position of flange_b less that of flange_a";
  Units.Force f "Tension";
equation
  s_rel = flange_b.s - flange_a.s;
  f = preload + c*s_rel;
  flange_b.f = f;
  flange_a.f = -f;
  annotation (
    Icon(graphics={
      Line(points={{-100,0},{-60,0},{-45,30},{-15,-30},{15,30},{45,-30},{60,0},{100,0}},
        color={0,127,0}),
      Text(extent={{-150,45},{150,85}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>A negative <code>preload</code> pushes the flanges apart. The force is given, rather than a free
length, so that it stays finite as the stiffness goes to zero. The spring needs no velocity and
adds no state, so any number can act on one body.</p>
</html>"));
end Spring;
