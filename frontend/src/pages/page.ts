import type { Run } from "../data/run";
import type { Route } from "../shell/router";

export interface PageProps {
  run: Run;
  route: Route;
}
