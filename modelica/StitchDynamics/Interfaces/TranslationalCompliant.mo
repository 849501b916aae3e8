within StitchDynamics.Interfaces;
partial model TranslationalCompliant "Massless link whose force depends on its stretch"
  extends TranslationalTwoFlanges;
  parameter Units.Length s_nominal=1e-4 "Typical stretch, which scales the solver's error"
    annotation (Evaluate=true, Dialog(tab="Advanced"));
  parameter Units.Velocity v_nominal(min=0) = 1e-2 "Typical rate of stretch, likewise"
    annotation (Evaluate=true, Dialog(tab="Advanced"));
  Units.Position s_rel(start=0, nominal=s_nominal, stateSelect=StateSelect.prefer)
    "Position of flange_b less that of flange_a";
  Units.Velocity v_rel(start=0, nominal=v_nominal, stateSelect=StateSelect.prefer) "Rate of s_rel";
  Units.Force f "Force in the link, positive when it resists a growing s_rel";
equation
  s_rel = flange_b.s - flange_a.s;
  v_rel = der(s_rel);
  flange_b.f = f;
  flange_a.f = -f;
  annotation (Documentation(info="<html>
<p>A component that extends it adds one equation, for <code>f</code>. The stretch and its rate are
preferred as states, since they are far smaller than the positions.</p>
<p>The nominal values are evaluated when the model is built, or OpenModelica would leave them out
of its FMUs. Give them numbers: a parameter that they depended on could no longer be set.</p>
</html>"));
end TranslationalCompliant;
