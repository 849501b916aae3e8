within StitchDynamics;
package Validation "Models that assert their own known answers"
  extends StitchDynamics.Icons.Package;
  annotation (Documentation(info="<html>
<p>Each model fails if a part departs from a closed form or from a published result.</p>
</html>"));
end Validation;
