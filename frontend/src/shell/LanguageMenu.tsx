import { useEffect, useRef, useState } from "preact/hooks";
import { config } from "../config";
import { Icon } from "../controls/Icon";
import { localeOf } from "../text/messages";
import { useText } from "../text/text";

export function LanguageMenu({ onChoose }: { onChoose: (code: string) => void }) {
  const { t, code: current } = useText();
  const [open, setOpen] = useState(false);
  const menu = useRef<HTMLDivElement>(null);

  const close = () => {
    setOpen(false);
    menu.current?.querySelector("button")?.focus();
  };

  useEffect(() => {
    if (!open) return;
    const listening = new AbortController();
    const onOutside = ({ target }: Event) => {
      if (!menu.current?.contains(target as Node)) setOpen(false);
    };
    addEventListener("pointerdown", onOutside, listening);
    addEventListener("keyup", onOutside, listening);
    return () => listening.abort();
  }, [open]);

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === "Escape") close();
  };
  const { name } = localeOf(current).language;
  return (
    <div class="languages" ref={menu}>
      <button
        type="button"
        class="quiet"
        aria-expanded={open}
        aria-label={t("site.language", { name })}
        onClick={() => setOpen(!open)}
        onKeyDown={onKeyDown}
      >
        <Flag code={current} />
        {name}
        <Icon name="down" />
      </button>
      {open && (
        <ul>
          {Object.entries(config.locales).map(([code, { language }]) => (
            <li key={code}>
              <button
                type="button"
                class="quiet"
                lang={code}
                aria-current={code === current}
                onKeyDown={onKeyDown}
                onClick={() => {
                  onChoose(code);
                  close();
                }}
              >
                <Flag code={code} />
                {language.name}
                {code === current && <Icon name="check" />}
              </button>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}

function Flag({ code }: { code: string }) {
  const file = config.flags[code];
  if (!file) return <Icon name="globe" />;
  return <img class="flag" src={config.base + file} alt="" width={21} height={14} />;
}
