within StitchDynamics.Interfaces;
partial model RotationalCompliant "Massless link whose torque depends on its twist"
  extends RotationalTwoFlanges;
  parameter Units.Angle phi_nominal(min=0) = 1e-2 "Typical twist, which scales the solver's error"
    annotation (Evaluate=true, Dialog(tab="Advanced"));
  parameter Units.AngularVelocity w_nominal(min=0) = 1 "Typical rate of twist, likewise"
    annotation (Evaluate=true, Dialog(tab="Advanced"));
  Units.Angle phi_rel(start=0, nominal=phi_nominal, stateSelect=StateSelect.prefer)
    "Angle of flange_b less that of flange_a";
  Units.AngularVelocity w_rel(start=0, nominal=w_nominal, stateSelect=StateSelect.prefer)
    "Rate of phi_rel";
  Units.Torque tau "Torque in the link, positive when it resists a growing phi_rel";
equation
  phi_rel = flange_b.phi - flange_a.phi;
  w_rel = der(phi_rel);
  flange_b.tau = tau;
  flange_a.tau = -tau;
  annotation (Documentation(info="<html>
<p>A component that extends it adds one equation, for <code>tau</code>. The twist and its rate are
preferred as states: the difference of two ever-growing angles would escape error control.</p>
<p>The nominal values are evaluated when the model is built, or OpenModelica would leave them out
of its FMUs. Give them numbers: a parameter that they depended on could no longer be set.</p>
</html>"));
end RotationalCompliant;
