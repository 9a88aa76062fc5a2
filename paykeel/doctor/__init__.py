"""`paykeel doctor`: checks a deployment, and says what to do about each finding. It changes nothing."""
