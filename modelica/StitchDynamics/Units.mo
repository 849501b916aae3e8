within StitchDynamics;
package Units "Physical quantities, in SI"
  extends StitchDynamics.Icons.Package;

  type Time = Real(final quantity="Time", final unit="s") "Time or duration";
  type Frequency = Real(final quantity="Frequency", final unit="Hz") "Cycles a second";
  type AngularFrequency = Real(final quantity="AngularFrequency", final unit="rad/s")
    "Radians of phase a second";

  type Angle = Real(final quantity="Angle", final unit="rad", displayUnit="deg") "Angle";
  type AngularVelocity = Real(final quantity="AngularVelocity", final unit="rad/s") "Shaft speed";
  type AngularAcceleration = Real(final quantity="AngularAcceleration", final unit="rad/s2")
    "Rate of change of a shaft speed";
  type Torque = Real(final quantity="Torque", final unit="N.m") "Torque";
  type Inertia = Real(final quantity="MomentOfInertia", final unit="kg.m2") "Moment of inertia";
  type RotationalStiffness = Real(final quantity="RotationalSpringConstant", final unit="N.m/rad")
    "Torque per angle";
  type RotationalDamping = Real(final quantity="RotationalDampingConstant", final unit="N.m.s/rad")
    "Torque per shaft speed";

  type Position = Real(final quantity="Length", final unit="m") "Signed distance along an axis";
  type Length = Real(final quantity="Length", final unit="m", min=0) "Size, never negative";
  type Velocity = Real(final quantity="Velocity", final unit="m/s") "Velocity";
  type Acceleration = Real(final quantity="Acceleration", final unit="m/s2") "Acceleration";
  type Force = Real(final quantity="Force", final unit="N") "Force";
  type Mass = Real(final quantity="Mass", final unit="kg", min=0) "Mass";
  type Stiffness = Real(final quantity="TranslationalSpringConstant", final unit="N/m")
    "Force per length";
  type Damping = Real(final quantity="TranslationalDampingConstant", final unit="N.s/m")
    "Force per velocity";

  type Energy = Real(final quantity="Energy", final unit="J") "Energy, work or heat";
  type Power = Real(final quantity="Power", final unit="W") "Power";

  annotation (
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, lineColor={96,96,96}, textString="SI")}),
    Documentation(info="<html>
<p>The quantities and units are those of the Modelica Standard Library, so that variables of the
two libraries can be connected.</p>
</html>"));
end Units;
