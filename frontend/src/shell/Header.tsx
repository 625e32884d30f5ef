import { useLayoutEffect } from "preact/hooks";
import { Icon } from "../controls/Icon";
import { useText } from "../text/text";
import { LanguageMenu } from "./LanguageMenu";
import { usePreference } from "./preference";
import { PAGES, type Route } from "./router";

interface Props {
  route: Route;
  onLanguage: (code: string) => void;
}

export function Header({ route, onLanguage }: Props) {
  const { t } = useText();
  const logo = document.querySelector<HTMLLinkElement>("link[rel=icon]")?.href;
  return (
    <header class="masthead">
      <a class="skip" href="#main">
        {t("site.skip")}
      </a>
      <a class="brand" {...route.linkTo("dashboard")}>
        <img src={logo} alt="" width={32} height={32} />
        nipacast
      </a>
      <nav aria-label={t("site.navigation")}>
        {PAGES.map((page) => (
          <a key={page} aria-current={page === route.page && "page"} {...route.linkTo(page)}>
            {t(`site.pages.${page}`)}
          </a>
        ))}
      </nav>
      <div class="masthead-tools">
        <ThemeSwitch />
        <LanguageMenu onChoose={onLanguage} />
      </div>
    </header>
  );
}

/** The system's theme holds until the reader asks for the other. */
function ThemeSwitch() {
  const { t } = useText();
  const [theme, choose] = usePreference("theme", ["light", "dark"]);
  useLayoutEffect(() => {
    if (theme) document.documentElement.dataset.theme = theme;
  }, [theme]);

  const flip = () => {
    const isDark = theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    choose(isDark ? "light" : "dark");
  };
  const label = t("site.theme");
  return (
    <button type="button" class="quiet" aria-label={label} title={label} onClick={flip}>
      <Icon name="theme" />
    </button>
  );
}
