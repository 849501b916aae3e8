within StitchDynamics.Validation;
model DriveEnergy "The motor's work in a seam is all accounted for"
  extends Machines.FourMassDrive;
  output Units.Energy work(start=0, fixed=true, nominal=100) "The motor's work";
  output Units.Energy losses(start=0, fixed=true, nominal=100) "All heat but the clutch's";
  output Units.Energy imbalance "Work that is neither heat nor stored";
protected
  parameter Units.Energy stored_at_start=motor_inertia*idle_speed^2/2 "In the idling flywheel";
equation
  der(work) = motor_power;
  der(losses) = brake_power + friction_power;
  imbalance = work - clutch_energy - losses - (stored_energy - stored_at_start);
  assert(abs(imbalance) < 1e-3*(work + 1), "The drive's energy balance is off by more than 0.1 %.");
  annotation (
    experiment(StopTime=1.3, Interval=0.001, Tolerance=1e-6),
    Documentation(info="<html>
<p>The balance holds at every instant of the start, the run and the stop. One joule is added to
the work in the limit, since the work starts at nothing.</p>
</html>"));
end DriveEnergy;
