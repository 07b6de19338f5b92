import { served } from "../delivery/served";
import { define } from "../element";

define(served);
