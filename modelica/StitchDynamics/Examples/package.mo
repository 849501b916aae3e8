within StitchDynamics;
package Examples "Models to simulate and to learn from"
  extends StitchDynamics.Icons.Package;
  annotation (Documentation(info="<html>
<p>Each example answers one question, and has an experiment ready to run.</p>
</html>"));
end Examples;
